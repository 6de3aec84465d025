if exists('b:current_syntax')
  finish
endif

runtime! syntax/java.vim

" `free` is a keyword only after the name in a declaration: `int x free, y free;`. Elsewhere it is a name like any other.
syntax match muliFree /\%(\%(\<\%(boolean\|byte\|char\|short\|int\|long\|float\|double\)\s\+\|,\s*\|^\s*\)\%(\%(boolean\|byte\|char\|short\|int\|long\|float\|double\|return\|throw\|assert\|yield\|case\)\>\)\@!\k\+\s\+\)\@120<=free\ze\s*[,;]/
syntax cluster javaTop add=muliFree
highlight default link muliFree Keyword

let b:current_syntax = 'muli'
