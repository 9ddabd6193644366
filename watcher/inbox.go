package watcher

import (
	"sync"
	"time"
)

// A hint is what the system says has happened to a path. Hints combine with |.
type hint uint8

const (
	touched hint = 1 << iota // its attributes changed
	written
	created // or renamed to
	deleted // or renamed from
)

type retry struct {
	Event
	reason error
	delay  time.Duration
}

// mail is all that has come for the watcher since it last looked.
type mail struct {
	hints   map[string]hint
	lost    error // some hints were lost, for this cause
	retries []retry
}

// An inbox takes mail from any goroutine and never makes it wait. A thousand
// writes to one file are one hint.
type inbox struct {
	mu   sync.Mutex
	mail mail
	bell chan struct{}
}

func newInbox() *inbox { return &inbox{bell: make(chan struct{}, 1)} }

func (b *inbox) post(change func(*mail)) {
	b.mu.Lock()
	change(&b.mail)
	b.mu.Unlock()
	select {
	case b.bell <- struct{}{}:
	default:
	}
}

func (b *inbox) hint(path string, h hint) {
	b.post(func(m *mail) {
		if m.hints == nil {
			m.hints = map[string]hint{}
		}
		m.hints[path] |= h
	})
}

func (b *inbox) lose(cause error) { b.post(func(m *mail) { m.lost = cause }) }

func (b *inbox) retry(r retry) { b.post(func(m *mail) { m.retries = append(m.retries, r) }) }

func (b *inbox) take() mail {
	b.mu.Lock()
	defer b.mu.Unlock()
	m := b.mail
	b.mail = mail{}
	return m
}
