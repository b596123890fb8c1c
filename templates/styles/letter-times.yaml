extends: letter
font: times
