package notify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"reflect"
	"strconv"
	"strings"

	"github.com/wneessen/go-mail"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/version"
)

func newEmail(settings config.Notify) (sendFunc, error) {
	s := settings.Email
	if reflect.ValueOf(s).IsZero() {
		return nil, nil
	}
	host, options, err := smtpOptions(s)
	if err != nil {
		return nil, err
	}
	if _, err := addressed(s); err != nil {
		return nil, err
	}
	return func(ctx context.Context, b *batch) error {
		m, err := addressed(s)
		if err != nil {
			return err
		}
		m.Subject(b.subject())
		m.SetUserAgent("techmd/" + version.Number)
		m.SetGenHeader("Auto-Submitted", "auto-generated")
		m.SetBodyString(mail.TypeTextPlain, b.text(1<<20))
		client, err := mail.NewClient(host, options...)
		if err != nil {
			return err
		}
		// The client heeds ctx only while it dials. After that its own timeout ends it.
		result := make(chan error, 1)
		go func() { result <- client.DialAndSendWithContext(ctx, m) }()
		select {
		case err := <-result:
			return err
		case <-ctx.Done():
			return ctx.Err()
		}
	}, nil
}

func smtpOptions(s config.Email) (host string, options []mail.Option, err error) {
	host, portText, _ := net.SplitHostPort(s.Server)
	port, err := strconv.ParseUint(portText, 10, 16)
	if err != nil || host == "" || port == 0 {
		return "", nil, fmt.Errorf("notify.email.server is %q: write the host and the port, as in mail.example.org:587", s.Server)
	}
	security := strings.ToLower(cmp.Or(s.Security, "starttls"))
	policy, ok := map[string]mail.Option{
		"starttls": mail.WithTLSPolicy(mail.TLSMandatory),
		"tls":      mail.WithSSL(),
		"none":     mail.WithTLSPolicy(mail.NoTLS),
	}[security]
	if !ok {
		return "", nil, fmt.Errorf("notify.email.security is %q: choose from starttls, tls and none", s.Security)
	}
	options = []mail.Option{policy, mail.WithPort(int(port))}
	if s.User != "" {
		if security == "none" {
			return "", nil, errors.New(`notify.email.user needs security "starttls" or "tls": a password is never sent in the clear`)
		}
		options = append(options, mail.WithSMTPAuth(mail.SMTPAuthAutoDiscover), mail.WithUsername(s.User), mail.WithPassword(s.Password))
	}
	return host, options, nil
}

func addressed(s config.Email) (*mail.Msg, error) {
	m := mail.NewMsg()
	if err := m.From(s.From); err != nil {
		return nil, fmt.Errorf("notify.email.from: %w", err)
	}
	if len(s.To) == 0 {
		return nil, errors.New("notify.email.to names nobody")
	}
	if err := m.To(s.To...); err != nil {
		return nil, fmt.Errorf("notify.email.to: %w", err)
	}
	return m, nil
}
