package live

import (
	"context"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/techmd/techmd/internal/testenv"
)

func TestAGoodAndABadPageAppearInTheBrowser(t *testing.T) {
	t.Parallel()
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.Headless, chromedp.DisableGPU, chromedp.NoFirstRun, chromedp.WSURLReadTimeout(time.Minute),
	}
	for _, flag := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	s := newStudio(t, t.TempDir(), nil)
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()
	sees := func(pattern, expression string) {
		t.Helper()
		s.await(pattern, func() string {
			text, err := chromedp.Run(ctx, chromedp.Evaluate[string]("String("+expression+")"))
			if err != nil {
				return err.Error() // the page may be between two documents
			}
			return text
		})
	}
	capture := func(name string) string {
		return "document.querySelector(" + strconv.Quote(`.capture[data-path$="`+name+`"]`) + ")"
	}

	s.must(chromedp.Do(ctx, chromedp.Navigate(s.url+"/?lang=en")))
	sees("No capture yet", "(window.sameDocument = true, document.body.innerText)")
	s.scan("<b>1.tif", testenv.Page(1, 400))
	sees(`(?s)Pass.*<b>1\.tif`, capture("1.tif")+"?.innerText")
	s.scan("<b>2.tif", testenv.Page(2, 300))
	sees(`(?s)Fail.*<b>2\.tif.*300 ppi.*at least 400 ppi`, capture("2.tif")+"?.innerText")
	sees(`Pass`, capture("1.tif")+"?.innerText")
	sees(`^60,60$`, "[...document.images].map((img) => img.naturalWidth)")
	sees(`^true,0$`, "[window.sameDocument, document.querySelectorAll('b').length]")

	// The keyboard reaches the second link, which changes the language.
	s.must(chromedp.Do(ctx, chromedp.KeyEvent(kb.Tab+kb.Tab+kb.Enter)))
	sees(`(?s)Non conforme.*almeno 400 ppi`, capture("2.tif")+"?.innerText")

	s.stop()
	sees("techmd non risponde", "document.body.innerText")
}
