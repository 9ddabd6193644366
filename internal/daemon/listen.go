package daemon

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"
)

// Listener says where the daemon serves HTTP, and to whom.
type Listener struct {
	// Address is host:port. Without a host it is loopback; empty, nothing is served.
	Address string
	// Token, which any address beyond loopback needs, is asked of every request.
	Token string
	// Hosts are names that requests may use, besides the machine's own.
	Hosts []string
}

func (l Listener) resolve() (*net.TCPAddr, error) {
	address := l.Address
	if address == "" {
		return nil, nil
	}
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	if strings.HasPrefix(address, ":") {
		address = "127.0.0.1" + address
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	switch {
	case err != nil || strings.HasSuffix(address, ":"):
		return nil, fmt.Errorf("cannot listen on %q: write a port, or a host and a port, as in 9464 or 127.0.0.1:9464", l.Address)
	case !resolved.IP.IsLoopback() && l.Token == "":
		return nil, fmt.Errorf("other machines could reach %s: set a token, in TECHMD_TOKEN or as watch.token in the --config file", l.Address)
	}
	return resolved, nil
}

// serve starts the listener, if there is to be one.
func (d *Daemon) serve() (stop func(), err error) {
	address, err := d.opts.Listen.resolve()
	if address == nil {
		return func() {}, err
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another port with --listen", err)
	}
	server := &http.Server{
		Handler: d.opts.Listen.guard(d.mux), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(d.log.Handler(), slog.LevelWarn),
	}
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			d.log.Error("the listener has stopped", "error", err)
		}
	}()
	d.log.Info("listening", "url", "http://"+listener.Addr().String())
	return func() { _ = server.Close() }, nil
}

func (l Listener) guard(next http.Handler) http.Handler {
	own, _ := os.Hostname() // without one, the other names remain
	names := append([]string{"localhost", own, hostOf(l.Address)}, l.Hosts...)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		switch {
		case !isAddressedTo(names, r):
			http.Error(w, "techmd does not answer to this host name: add it to watch.hosts in the --config file", http.StatusForbidden)
		case !l.admits(r):
			w.Header().Set("WWW-Authenticate", `Basic realm="techmd", charset="UTF-8"`)
			http.Error(w, "give the token as a bearer token, or as the password with any user name", http.StatusUnauthorized)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.TrimSuffix(strings.Trim(address, "[]"), ".")
}

// isAddressedTo keeps a web page from reading ours by pointing its own name at this machine.
func isAddressedTo(names []string, r *http.Request) bool {
	host := hostOf(r.Host)
	if ip, err := netip.ParseAddr(host); err == nil {
		local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		if ip.IsLoopback() || local != nil && local.IP.Equal(ip.AsSlice()) {
			return true
		}
	}
	return host != "" && slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(hostOf(name), host) })
}

func (l Listener) admits(r *http.Request) bool {
	given, ok := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	if !ok {
		_, given, _ = r.BasicAuth()
	}
	got, want := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(l.Token))
	return l.Token == "" || subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// serveHealth says whether the daemon can do its job. Findings are no concern of it.
func (d *Daemon) serveHealth(w http.ResponseWriter, _ *http.Request) {
	type rootHealth struct {
		Dir     string `json:"dir"`
		Phase   Phase  `json:"state"`
		Problem string `json:"problem,omitempty"`
	}
	health := struct {
		Healthy bool         `json:"healthy"`
		Roots   []rootHealth `json:"roots"`
	}{Healthy: true}
	for _, r := range d.Snapshot().Roots {
		health.Healthy = health.Healthy && r.Phase == Watching
		health.Roots = append(health.Roots, rootHealth{r.Dir, r.Phase, r.Problem})
	}
	w.Header().Set("Content-Type", "application/json")
	if !health.Healthy {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	_ = json.NewEncoder(w).Encode(health) // only the client's going away can fail it
}
