# Every style starts from this one. A plain number is in points; a percentage
# is of the text size.
paper: a4
margins: {top: 2.7cm, bottom: 2.8cm, left: 2.5cm, right: 2.5cm}
font: latin-modern

sizes:
  text: 11
  leading: 126%
  title: 170%
  section: 127%
  subsection: 109%
  caption: 91%
  table: 91%
  figure: 82%
  code: 82%
  footnote: 82%
  indent: 150%
  paragraph_space: 0

colors:
  text: "#000000"
  heading: "#000000"
  link: "#14457f"
  muted: "#606060"
  keyword: "#14457f"
  comment: "#5a6e5a"
  string: "#9c3d10"
  number: "#6b3a86"

justify: true
hyphenate: true
running_head: true
contents: auto
