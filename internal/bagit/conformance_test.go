package bagit

import (
	"path/filepath"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// The Library of Congress suite keeps each bag in a folder named for its verdict.
func TestEveryBagOfTheConformanceSuiteGetsItsVerdict(t *testing.T) {
	suite := filepath.Join(testenv.Shared(t), "corpus", "bagit")
	bags, _ := filepath.Glob(filepath.Join(suite, "v*", "*", "*"))
	if len(bags) < 54 {
		t.Fatalf("found %d bags", len(bags))
	}
	for _, bag := range bags {
		name, _ := filepath.Rel(suite, bag)
		t.Run(name, func(t *testing.T) {
			if !Is(bag) {
				t.Error("not taken for a bag")
			}
			report, verdicts := check(t, bag)
			var right bool
			switch filepath.Base(filepath.Dir(bag)) {
			case "valid":
				right = report.Status == Valid
			case "warning":
				right = report.Status == Valid && len(report.Faults) > 0
			case "invalid":
				right = report.Status != Valid
			default: // a path that leaves the bag on one system is refused on all
				right = report.Status != Valid && hasRule(report, "bag-outside")
			}
			if !right {
				t.Errorf("%s: %v %v", report.Status, report.Faults, verdicts)
			}
		})
	}
}
