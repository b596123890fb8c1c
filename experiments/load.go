package experiments

import (
	"path/filepath"
	"strings"

	"optreport/experiments/internal/reading/files"
	"optreport/experiments/internal/reading/problem"
	"optreport/experiments/internal/reading/studyfile"
	"optreport/experiments/internal/running/sweep"
	"optreport/internal/yamltree"
)

// LoadOptions adjusts Load.
type LoadOptions struct {
	// Root is the folder below which the study may read. The default is the study's own.
	Root string
	// OnRead is called with the path of each file before it is read or looked for: the study file, and those that it
	// names, during Load and later. Calls may be concurrent.
	OnRead func(path string)
}

// Load reads and checks a study file. Its error is a Diagnostics, with every fault that it found.
func Load(path string, options LoadOptions) (*Study, error) {
	folder, text, err := files.Open(path, options.Root, options.OnRead)
	if err != nil {
		return nil, Diagnostics{{Position: Position{File: path}, Message: err.Error(), Hint: files.Hint(err)}}
	}
	return load(path, text, folder)
}

func load(path, text string, folder *files.Folder) (*Study, error) {
	var log yamltree.Log
	root := yamltree.Parse(path, text, &log)
	if root == nil {
		return nil, log.Diagnostics()
	}
	file := studyfile.Read(root, &log)
	problems := problem.NewCatalog(file, folder, &log)
	plan := sweep.Expand(file, problems, &log)
	file.ReadExhibits(plan, &log)
	if file.Text != "" {
		if _, err := folder.ReadText(file.Text); err != nil {
			log.Error(root.Get("text"), err.Error(), files.Hint(err))
		}
	}
	if log.Errors() > 0 {
		return nil, log.Diagnostics()
	}
	s := &Study{
		Name: studyName(path), File: path, Source: text,
		Title: file.Title, Date: file.Date, Abstract: file.Abstract, Authors: file.Authors, Style: file.Style, Text: file.Text,
		Figures: file.Figures, Tables: file.Tables, Warnings: log.Diagnostics(),
		file: file, plan: plan, folder: folder,
	}
	s.adopt(problems.Problems())
	return s, nil
}

func studyName(path string) string {
	base := filepath.Base(path)
	if name := strings.Trim(strings.TrimSuffix(base, filepath.Ext(base)), ". "); name != "" {
		return name
	}
	return "study"
}

// adopt gives the study its problems, experiments and runs.
func (s *Study) adopt(problems []*problem.Problem) {
	wrapped := map[*problem.Problem]*Problem{}
	for _, p := range problems {
		wrapped[p] = wrapProblem(p)
		s.Problems = append(s.Problems, wrapped[p])
	}
	for _, planned := range s.plan.Experiments {
		e := &Experiment{Name: planned.Name, Title: planned.Title, Swept: planned.Swept}
		for _, r := range planned.Runs {
			e.Runs = append(e.Runs, &Run{
				Experiment: e.Name, Problem: wrapped[r.Instance.Problem], N: r.Instance.N, Start: r.StartLabel, Draw: r.Draw.Number,
				Variant: r.Variant, Method: r.Method, Settings: r.Settings, Parameters: r.Parameters, plan: r,
			})
		}
		s.Experiments, s.Runs = append(s.Experiments, e), append(s.Runs, e.Runs...)
	}
}
