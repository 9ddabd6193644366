package watcher

import (
	"errors"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"
)

var errShort = errors.New("too short")

func needs(size int64) func(File) error {
	return func(f File) error {
		if f.Size < size {
			return errShort
		}
		return nil
	}
}

func TestAFileSettlesTwoSecondsAfterItsLastWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFake()
		r := start(t, f, Options{})
		for size := range int64(30) {
			f.write("a.tif", size+1)
			r.within(1990 * time.Millisecond)
		}
		if e := r.within(100*time.Millisecond, "a.tif 30")[0]; !e.Written || e.Existing || e.Err != nil {
			t.Errorf("got %+v", e)
		}
		r.within(time.Hour)
	})
}

func TestAWriterThatPausesBetweenPagesIsWaitedFor(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, soon time.Duration) {
		r := start(t, f, Options{Complete: needs(3)})
		for page := range int64(2) {
			f.write("a.pdf", page+1)
			r.within(9 * time.Minute)
		}
		if s := r.Status(); s.Unsettled != 1 || s.Waiting[0].Path != "a.pdf" || !errors.Is(s.Waiting[0].Reason, errShort) {
			t.Errorf("status %+v", s)
		}
		f.write("a.pdf", 3)
		r.within(soon, "a.pdf 3")
	})
}

func TestAnIncompleteFileIsGivenUpAfterTenMinutes(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, soon time.Duration) {
		r := start(t, f, Options{Complete: needs(3)})
		f.write("a.tif", 1)
		r.within(10*time.Minute - time.Second)
		if e := r.within(soon, "a.tif 1")[0]; !errors.Is(e.Err, errShort) {
			t.Errorf("got %+v", e)
		}
	})
}

func TestWritesThatKeepSizeAndTimeStillCount(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, soon time.Duration) {
		r := start(t, f, Options{})
		old := time.Now().AddDate(-5, 0, 0)
		for range 60 {
			f.writeDated("a.wav", 100, old)
			r.within(time.Second)
		}
		r.within(soon, "a.wav 100")

		f.writeDated("a.wav", 100, old)
		if e := r.within(soon, "a.wav 100")[0]; e.Written == f.remote {
			t.Errorf("Written = %v, but only an event is proof of this write", e.Written)
		}
	})
}

func TestAChangeOfAttributesIsNotAWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFake()
		f.write("a.tif", 1)
		r := start(t, f, Options{})
		r.within(3*time.Second, "a.tif 1")
		f.do(func() {
			f.nodes["a.tif"].changed++
			f.send("a.tif", touched)
		})
		if e := r.within(3*time.Second, "a.tif 1")[0]; e.Written {
			t.Errorf("got %+v", e)
		}
	})
}

func TestTemporaryAndIgnoredNamesAreNeverReported(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, soon time.Duration) {
		r := start(t, f, Options{Ignore: func(p string, isDir bool) bool { return p == "ours.xml" || p == "skip" && isDir }})
		for _, p := range []string{"a.tif.part", "b.TMP", "c.crdownload", "~d.tif", ".e.tif", ".hidden/f.tif", "ours.xml", "skip/g.tif"} {
			f.write(p, 1)
		}
		r.within(time.Hour)
		f.move("a.tif.part", "a.tif")
		r.within(soon, "a.tif 1")
	})
}

func TestAFileRenamedBeforeItSettlesIsReportedOnce(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, soon time.Duration) {
		r := start(t, f, Options{Complete: needs(2)})
		f.write("scan.tif", 1)
		r.within(soon)
		f.write("scan.tif", 2)
		f.move("scan.tif", "0001.tif")
		r.within(time.Hour, "0001.tif 2")
		if s := r.Status(); s.Unsettled != 0 || s.Files != 1 {
			t.Errorf("status %+v", s)
		}
	})
}

func TestAFileInUseIsNeverGivenUp(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, _ time.Duration) {
		f.write("a.wav", 1)
		f.nodes["a.wav"].inUse = true
		r := start(t, f, Options{})
		r.within(24*time.Hour, "warning a.wav")
		f.do(func() { f.nodes["a.wav"].inUse = false })
		r.within(11*time.Second, "a.wav 1")
	})
}

func TestAFileThatChangesWhileItIsCheckedWaitsAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFake()
		f.remote = true
		f.write("a.tif", 1)
		r := start(t, f, Options{Complete: func(file File) error {
			if file.Size == 1 {
				f.write("a.tif", 2)
			}
			return nil
		}})
		if e := r.within(time.Minute, "a.tif 2")[0]; e.Existing {
			t.Errorf("a file seen to grow counts as existing: %+v", e)
		}
	})
}

func TestRetryReportsAFileAgainAsItWas(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFake()
		r := start(t, f, Options{})
		f.write("a.tif", 1)
		e := r.within(3*time.Second, "a.tif 1")[0]
		r.Retry(e, errShort, time.Minute)
		r.within(59 * time.Second)
		if again := r.within(2*time.Second, "a.tif 1")[0]; again != e || !r.Unchanged(e.File) {
			t.Errorf("got %+v, want %+v unchanged", again, e)
		}
		f.writeDated("a.tif", 1, e.ModTime)
		if r.Unchanged(e.File) {
			t.Error("a rewritten file counts as unchanged")
		}
	})
}

func TestOnlyUnknownFilesAreReportedAtTheStart(t *testing.T) {
	onFakeClock(t, func(t *testing.T, f *fake, soon time.Duration) {
		f.write("book/known.tif", 1)
		f.write("book/other.tif", 2)
		r := start(t, f, Options{Known: func(f File) bool { return f.Size == 1 }})
		if e := r.within(soon, "book/other.tif 2")[0]; !e.Existing || e.Written {
			t.Errorf("got %+v", e)
		}
		f.write("book/new.tif", 1)
		f.move("book/known.tif", "")
		for _, e := range r.within(soon, "book/new.tif 1", "removed book/known.tif") {
			if e.Existing {
				t.Errorf("got %+v", e)
			}
		}
	})
}

func TestANewFileOvertakesTheBacklog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := newFake()
		for i := range 1000 {
			f.write(strconv.Itoa(i), 1)
		}
		r := start(t, f, Options{Complete: func(File) error { time.Sleep(100 * time.Millisecond); return nil }})
		time.Sleep(10 * time.Second)
		f.write("new.tif", 1)
		time.Sleep(3 * time.Second)
		if !slices.ContainsFunc(r.take(), func(e Event) bool { return e.Path == "new.tif" }) {
			t.Error("the new file waits behind the old ones")
		}
	})
}
