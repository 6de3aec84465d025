if exists('b:current_syntax')
  finish
endif

syntax match mulitableTitle /\%1l.*/ contains=mulitableKeys
syntax match mulitableKeys /(s sorts.*/ contained
syntax match mulitableHeading /\%2l.*/

highlight default link mulitableTitle Title
highlight default link mulitableKeys Comment
highlight default link mulitableHeading Type

let b:current_syntax = 'mulitable'
