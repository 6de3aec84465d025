if exists('b:current_syntax')
  finish
endif

runtime! syntax/java.vim

" `free` is a keyword only after the name in a declaration: `int x free, y free;`. Elsewhere it is a name like any other.
let s:type = '\%(\<\%(\%(public\|protected\|private\|static\|final\|transient\|volatile\|instanceof\)\>\)\@!\k\+\|[>\]]\)'
let s:name = '\%(\%(boolean\|byte\|char\|short\|int\|long\|float\|double\|return\|throw\|assert\|yield\|case\|instanceof\)\>\)\@!\k\+'
" Where a declaration starts a line or follows a comma, a capital marks a type: `String free;`.
let s:before = '\%(' . s:type . '\s\+\|\%(,\|^\)\s*\%(\u\l\)\@!\)'
execute 'syntax match muliFree /\%(' . s:before . s:name . '\s\+\)\@120<=free\ze\s*[,;]/'
syntax cluster javaTop add=muliFree
highlight default link muliFree Keyword

let b:current_syntax = 'muli'
