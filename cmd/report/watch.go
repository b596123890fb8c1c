package main

import (
	"context"
	"errors"
	"slices"

	"optreport/cmd/report/internal/watch"
	"optreport/experiments"
	"optreport/internal/lists"
)

// keepBuilding builds the studies, and again after each change to a file that they read, until it is interrupted.
func (in *invocation) keepBuilding(ctx context.Context, files []string) error {
	if in.options.Shards > 0 {
		return badUsage("--watch and --shard do not go together", "a shard writes no report; leave one of them out")
	}
	loading := experiments.LoadOptions{Root: in.root}
	if len(files) == 0 {
		var err error
		if files, err = bundledFiles(); err != nil {
			return err
		}
		loading.Root = "."
	}
	watcher, err := watch.New()
	if err != nil {
		return err
	}
	defer watcher.Close()
	loading.OnRead = watcher.Follow

	for {
		watcher.Forget()
		changed, err := in.buildAndWait(ctx, watcher, files, loading)
		if ctx.Err() != nil {
			return nil
		}
		if err != nil {
			return err
		}
		in.Say("")
		in.Say("Changed: %s", lists.Join(changed, "and"))
	}
}

// buildAndWait builds once, and returns the files that have changed since it read them. A change to a study file cuts
// the build short, as its runs may no longer be wanted. Any other change waits, so that no long run is thrown away.
func (in *invocation) buildAndWait(ctx context.Context, watcher *watch.Watcher, files []string, loading experiments.LoadOptions) ([]string, error) {
	building, abandon := context.WithCancel(ctx)
	defer abandon()
	built := make(chan error, 1)
	go func() { built <- in.buildOnce(building, files, loading) }()

	var changed []string
	var failure error
	for built != nil || len(changed) == 0 && failure == nil {
		select {
		case err := <-built:
			if built = nil; !errors.Is(err, context.Canceled) {
				in.conclude(err)
			}
			if len(changed) == 0 && failure == nil && ctx.Err() == nil {
				in.Say("Watching for changes. Press Ctrl-C to stop.")
			}
		case <-watcher.Settled():
			if changed = watcher.Changed(); slices.ContainsFunc(changed, func(file string) bool { return slices.Contains(files, file) }) {
				abandon()
			}
		case failure = <-watcher.Failed():
		case <-ctx.Done():
			if built != nil {
				return nil, <-built
			}
			return nil, ctx.Err()
		}
	}
	return changed, failure
}

// bundledFiles returns the sources of the bundled studies, which exist only in the project's checkout.
func bundledFiles() ([]string, error) {
	studies, err := experiments.Bundled()
	if err != nil {
		return nil, err
	}
	var files []string
	for _, study := range studies {
		if files = append(files, study.File); !exists(study.File) {
			return nil, badUsage("--watch needs a study file here: the bundled studies are built into the program",
				"name a file, or copy one with `report init --from "+study.Name+"`")
		}
	}
	return files, nil
}
