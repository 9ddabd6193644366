package watcher

import (
	"encoding/binary"
	"errors"
	"path/filepath"
	"runtime"

	"golang.org/x/sys/windows"
)

// treeHints has one watch for the whole tree. fsnotify would keep every folder
// open, and Windows refuses to rename a folder while anything below it is open.
type treeHints struct {
	dir, ready, stop windows.Handle
	request          windows.Overlapped
	buffer           []byte
	pinned           runtime.Pinner
	done             chan struct{}
}

func (d disk) subscribe(to *inbox) (subscription, error) {
	// 64 KiB is the most that SMB carries.
	h := &treeHints{buffer: make([]byte, 64<<10), done: make(chan struct{})}
	h.pinned.Pin(&h.buffer[0])
	var errs [3]error
	h.dir, errs[0] = d.open(".", windows.FILE_LIST_DIRECTORY, windows.FILE_SHARE_READ|windows.FILE_SHARE_WRITE|windows.FILE_SHARE_DELETE,
		windows.FILE_FLAG_BACKUP_SEMANTICS|windows.FILE_FLAG_OVERLAPPED)
	h.ready, errs[1] = windows.CreateEvent(nil, 1, 0, nil)
	h.stop, errs[2] = windows.CreateEvent(nil, 1, 0, nil)
	err := errors.Join(errs[:]...)
	if err != nil {
		h.release()
		return nil, err
	}
	started := make(chan error)
	go func() {
		defer close(h.done)
		runtime.LockOSThread() // a request dies with the thread that made it
		defer runtime.UnlockOSThread()
		err := h.ask()
		if started <- err; err == nil {
			h.relay(to)
		}
	}()
	if err := <-started; err != nil {
		h.close()
		return nil, err
	}
	return h, nil
}

func (h *treeHints) ask() error {
	const changes = windows.FILE_NOTIFY_CHANGE_FILE_NAME | windows.FILE_NOTIFY_CHANGE_DIR_NAME |
		windows.FILE_NOTIFY_CHANGE_SIZE | windows.FILE_NOTIFY_CHANGE_LAST_WRITE
	h.request = windows.Overlapped{HEvent: h.ready}
	return windows.ReadDirectoryChanges(h.dir, &h.buffer[0], uint32(len(h.buffer)), true, changes, nil, &h.request, 0)
}

// relay posts hints until it is stopped, or some are lost; then the watcher subscribes anew.
func (h *treeHints) relay(to *inbox) {
	for {
		var n uint32
		which, err := windows.WaitForMultipleObjects([]windows.Handle{h.stop, h.ready}, false, windows.INFINITE)
		if err != nil || which == windows.WAIT_OBJECT_0 {
			// The system owns the buffer until the request has ended.
			_ = windows.CancelIoEx(h.dir, &h.request)
			_ = windows.GetOverlappedResult(h.dir, &h.request, &n, true)
			return
		}
		if err = windows.GetOverlappedResult(h.dir, &h.request, &n, true); err == nil && n == 0 {
			err = errors.New("the queue of events overflowed")
		}
		if err == nil {
			postChanges(to, h.buffer[:n])
			err = h.ask()
		}
		if err != nil {
			to.lose(err)
			return
		}
	}
}

// postChanges reads a chain of FILE_NOTIFY_INFORMATION.
func postChanges(to *inbox, b []byte) {
	le := binary.LittleEndian
	for len(b) >= 12 {
		next, action := le.Uint32(b), le.Uint32(b[4:])
		name := make([]uint16, min(int(le.Uint32(b[8:])), len(b)-12)/2)
		for i := range name {
			name[i] = le.Uint16(b[12+2*i:])
		}
		h := written
		switch action {
		case windows.FILE_ACTION_ADDED, windows.FILE_ACTION_RENAMED_NEW_NAME:
			h = created
		case windows.FILE_ACTION_REMOVED, windows.FILE_ACTION_RENAMED_OLD_NAME:
			h = deleted
		}
		to.hint(filepath.ToSlash(windows.UTF16ToString(name)), h)
		if next == 0 || int(next) > len(b) {
			return
		}
		b = b[next:]
	}
}

func (*treeHints) add(string) error { return nil }

func (*treeHints) remove(string) {}

func (h *treeHints) close() {
	_ = windows.SetEvent(h.stop)
	<-h.done
	h.release()
}

func (h *treeHints) release() {
	for _, handle := range [...]windows.Handle{h.dir, h.ready, h.stop} {
		_ = windows.CloseHandle(handle)
	}
	h.pinned.Unpin()
}
