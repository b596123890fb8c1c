package highlight

// yamlText matches the values that may span lines: one in double quotes, and
// a block after > or |, which lasts while it is indented further than its key.
const yamlText = `(?<=: +)"(?:[^"\\]|\\[\s\S])*"|[>|](?<=(?:\A|\n)( *)[\w-]+: +.)[-+]?(?:\n+\1 +.*)+`

// A language is described by regular expressions and lists of words.
type language struct {
	names    string // with the file extensions
	comment  string
	text     string // string literals
	marked   string // what is coloured as a keyword besides the keywords
	keywords string
	anyCase  bool
}

const (
	hashComment  = `(?<![^\s;])#.*`
	slashComment = `//.*|/\*[\s\S]*?(?:\*/|\z)`
	doubleQuoted = `"(?:\\.|[^"\\\n])*"`
	singleQuoted = `'(?:\\.|[^'\\\n])*'`
	quoted       = doubleQuoted + "|" + singleQuoted
	tripleQuoted = `"""[\s\S]*?(?:"""|\z)|'''[\s\S]*?(?:'''|\z)`
	// After a value, an apostrophe is a transpose.
	notTranspose = `(?<![\w)\]}.'])`
	cKeywords    = `break case char const continue default do double else enum false float for if int long return short static switch true void while `
)

var languages = []language{
	{
		names: "go golang", comment: slashComment, text: quoted + "|`[^`]*`",
		keywords: `break case chan const continue default defer else fallthrough for func go goto if import interface map package
			range return select struct switch type var true false nil`,
	},
	{
		names: "python py python3", comment: `#.*`, text: tripleQuoted + "|" + quoted,
		keywords: `and as assert async await break class continue def del elif else except finally for from global if import in is
			lambda nonlocal not or pass raise return try while with yield True False None`,
	},
	{
		names: "matlab octave m", comment: `%\{[ \t]*\n[\s\S]*?(?:%\}|\z)|[%#].*`, text: `"[^"\n]*"|` + notTranspose + `'(?:''|[^'\n])*'`,
		keywords: `arguments break case catch classdef continue else elseif end endfor endfunction endif endwhile for function global if
			otherwise parfor persistent return switch try while true false`,
	},
	{
		names: "julia jl", comment: `#=[\s\S]*?(?:=#|\z)|#.*`, text: tripleQuoted + "|" + doubleQuoted + "|" + notTranspose + `'\\?.'`, marked: `@\w+`,
		keywords: `begin break catch const continue do else elseif end export finally for function global if import in let local
			macro module mutable return struct try using where while true false nothing`,
	},
	{
		names: "r", comment: `#.*`, text: quoted,
		keywords: `break else for function if in next repeat return while TRUE FALSE NULL NA Inf NaN`,
	},
	{
		names: "c h cpp c++ cc cxx hpp cu", comment: slashComment, text: quoted, marked: `#[ \t]*[a-z]+`,
		keywords: cKeywords + `auto bool catch class constexpr delete extern goto inline namespace new nullptr operator private public
			signed sizeof struct template this throw try typedef typename union unsigned using virtual`,
	},
	{
		names: "java cs csharp", comment: slashComment, text: quoted,
		keywords: cKeywords + `boolean catch class extends final implements import interface namespace new null package private
			protected public this throw throws try using var`,
	},
	{
		names: "javascript js typescript ts", comment: slashComment, text: quoted + "|`[^`]*`",
		keywords: `async await break case catch class const continue default do else export extends false for from function if import
			in let new null of return switch this throw true try typeof var while`,
	},
	{
		names: "rust rs", comment: slashComment, text: doubleQuoted + `|'\\?.'`,
		keywords: `as break const continue else enum false fn for if impl in let loop match mod move mut pub ref return self static
			struct trait true type use where while`,
	},
	{
		names: "fortran f90 f95 f03", comment: `!.*`, text: `"[^"\n]*"|'[^'\n]*'`, anyCase: true,
		keywords: `allocatable allocate call case contains cycle dimension do double else end exit function if implicit integer intent
			logical module none parameter precision program real result return select subroutine then use while`,
	},
	{
		names: "bash sh shell zsh console", comment: hashComment, text: quoted,
		keywords: `case do done elif else esac export fi for function if in then until while`,
	},
	{
		names: "yaml yml", comment: hashComment, text: yamlText + `|(?<![\w)\]])(?:` + quoted + ")",
		marked: `[A-Za-z_][\w-]*(?:\([\w, ]*\))?(?=:(?:\s|\z))`,
	},
	{names: "json", text: doubleQuoted, marked: doubleQuoted + `(?=\s*:)`, keywords: "true false null"},
	{names: "toml ini", comment: hashComment, text: quoted, marked: `[A-Za-z_][\w-]*(?=[ \t]*=)`},
	{names: "latex tex", comment: `%.*`, marked: `\\(?:[A-Za-z]+|.)`},
}
