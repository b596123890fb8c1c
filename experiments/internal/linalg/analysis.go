package linalg

type analysis struct{}

func analyse(*Pattern) (*analysis, error) { return nil, nil }
