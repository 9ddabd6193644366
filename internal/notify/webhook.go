package notify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/techmd/techmd/internal/config"
)

// A webhook's URL is often its secret, so errors name only the host.
func newWebhook(settings config.Notify) (sendFunc, error) {
	s := settings.Webhook
	if s == (config.Webhook{}) {
		return nil, nil
	}
	target, err := url.Parse(s.URL)
	if err != nil || target.Host == "" || target.Scheme != "http" && target.Scheme != "https" {
		return nil, errors.New("notify.webhook.url must be a URL that starts with https:// or http://")
	}
	// A redirect would turn the POST into a GET, which succeeds and delivers nothing.
	client := &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return func(ctx context.Context, b *batch) error {
		body, err := b.json()
		if err != nil {
			return err
		}
		request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.URL, bytes.NewReader(body))
		if err != nil {
			return err
		}
		request.Close = true
		request.Header.Set("Content-Type", "application/json")
		if s.Token != "" {
			request.Header.Set("Authorization", "Bearer "+s.Token)
		}
		response, err := client.Do(request)
		if err != nil {
			return fmt.Errorf("%s: %w", target.Host, errors.Unwrap(err))
		}
		defer response.Body.Close()
		if response.StatusCode/100 != 2 {
			return fmt.Errorf("%s answered %s", target.Host, response.Status)
		}
		return nil
	}, nil
}
