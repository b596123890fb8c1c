extends: a4
paper: letter
margins: {top: 1in, bottom: 1in, left: 1.1in, right: 1.1in}
