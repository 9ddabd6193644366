package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/techmd/techmd/internal/config"
)

// commonFlags are those that every command takes.
type commonFlags struct {
	json    bool
	quiet   bool
	digests []string
	exclude []string
	out     string
	ledger  string
	config  string
	readers int
	limit   config.Rate

	set *pflag.FlagSet
}

func (c *commonFlags) register(set *pflag.FlagSet) {
	c.set = set
	set.BoolVar(&c.json, "json", false, "print JSON Lines")
	set.BoolVarP(&c.quiet, "quiet", "q", false, "print only what is wrong")
	set.StringSliceVar(&c.digests, "digests", nil, "the `LIST` to compute, from md5, sha1, sha256, sha384 and sha512 (default md5,sha256); XXH3 is always added")
	set.StringArrayVar(&c.exclude, "exclude", nil, "leave out files and folders that match `GLOB`; repeatable")
	set.StringVar(&c.out, "out", "", "keep sidecars, inventories and ledger in `DIR`, leaving the media folder untouched")
	set.StringVar(&c.ledger, "ledger", "", "use the ledger at `PATH|URL` instead of .techmd/ledger.db")
	set.StringVar(&c.config, "config", "", "read settings from `FILE`, over any techmd.toml")
	set.IntVar(&c.readers, "readers", 0, "read at most `N` files at once; 1 is strictly sequential (default: by measurement)")
	set.Var(&c.limit, "limit", "read no faster than `RATE`, such as 50MB/s")
}

// neverFromEnvironment are flags that must be typed each time.
var neverFromEnvironment = map[string]bool{"help": true, "version": true, "force": true}

// resolve gives each flag that was not typed the value of its TECHMD_ variable.
func (c *commonFlags) resolve(cmd *cobra.Command) error {
	var errs []error
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		variable := "TECHMD_" + strings.ToUpper(strings.ReplaceAll(f.Name, "-", "_"))
		if value := os.Getenv(variable); value != "" && !f.Changed && !neverFromEnvironment[f.Name] {
			if err := cmd.Flags().Set(f.Name, value); err != nil {
				errs = append(errs, fmt.Errorf("%s: %w", variable, err))
			}
		}
	})
	if c.readers < 0 {
		errs = append(errs, errors.New("--readers must be 1 or more"))
	}
	return errors.Join(errs...)
}

// explainFlagError offers the flag that a misspelt one is nearest to.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		typed := unknown.GetSpecifiedName()
		if shorthands := unknown.GetSpecifiedShortnames(); shorthands != "" {
			typed = shorthands
		}
		// cobra measures nearness only between commands.
		names := &cobra.Command{SuggestionsMinimumDistance: 2}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			names.AddCommand(&cobra.Command{Use: f.Name, Run: func(*cobra.Command, []string) {}})
		})
		if near := names.SuggestionsFor(typed); len(near) > 0 && len(typed) > 1 {
			return fmt.Errorf("%w; did you mean --%s?", err, strings.Join(near, " or --"))
		}
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}
