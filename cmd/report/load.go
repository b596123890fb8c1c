package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/internal/diag"
	"optreport/internal/lists"
)

// studyFiles returns the files that the arguments name, or says what a mistaken argument may have meant.
func studyFiles(args []string) ([]string, error) {
	var files []string
	for i, arg := range args {
		info, err := os.Stat(arg)
		if err != nil && strings.Contains(arg, "*") { // Windows leaves patterns to the program
			if matches, _ := filepath.Glob(arg); len(matches) > 0 {
				files = append(files, matches...)
				continue
			}
		}
		extension := filepath.Ext(arg)
		study := strings.TrimSuffix(filepath.Clean(arg), extension) + ".yaml"
		switch {
		case (extension == "" && (err != nil || info.IsDir()) || extension == ".md" || extension == ".pdf") && exists(study):
			return nil, badUsage(arg+" is not a study file", diag.DidYouMean(study))
		case err == nil && info.IsDir():
			return nil, badUsage(arg+" is a folder", "name its studies, as in "+filepath.Join(arg, "*.yaml"))
		case i == 0 && errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(arg, `./\`):
			return nil, unknownWord(arg)
		}
		files = append(files, arg)
	}
	var distinct []string
	for _, file := range files {
		if !slices.Contains(distinct, file) {
			distinct = append(distinct, file)
		}
	}
	return distinct, nil
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

func unknownWord(word string) error {
	studies, _ := filepath.Glob("*.yaml")
	for i, study := range studies {
		studies[i] = strings.TrimSuffix(study, ".yaml")
	}
	hint := "`report STUDY.yaml` builds a study, and the commands are " + lists.Join(commandNames(), "and")
	if near := diag.Suggest(word, commandNames()); near != "" {
		hint = diag.DidYouMean(near)
	} else if near := diag.Suggest(word, studies); near != "" {
		hint = diag.DidYouMean(near + ".yaml")
	}
	return badUsage(fmt.Sprintf("there is no command or file %q", word), hint)
}

// load reads the study files. It returns those that are sound, and all the faults of the others. No file means the
// bundled studies.
func load(files []string, options experiments.LoadOptions) ([]*experiments.Study, error) {
	if len(files) == 0 {
		return experiments.Bundled()
	}
	var studies []*experiments.Study
	var faults []error
	for _, file := range files {
		if study, err := experiments.Load(file, options); err != nil {
			faults = append(faults, err)
		} else {
			studies = append(studies, study)
		}
	}
	return studies, errors.Join(faults...)
}
