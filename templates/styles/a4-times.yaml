extends: a4
font: times
