if exists('b:current_syntax')
  finish
endif

syntax match mulitreeTitle /\%1l.*/
syntax match mulitreeTitle /^\%(Solutions\|Output\)\>.*/
syntax match mulitreeBranch /[│├└─┊]\+/
syntax match mulitreeChoice /●/
syntax match mulitreeValue /◆/
syntax match mulitreeException /✶/
syntax match mulitreeFail /[■☒]/
syntax match mulitreeUnevaluated /△/
syntax match mulitreeFold /[▸▾]\%( [0-9,]\+ \%(guard\|choice\)s\=:\=\)\=/
syntax match mulitreeValue /  \zs→ .*/
syntax match mulitreeException /  \zsthrows .*/
syntax match mulitreeFail /  \zs\%(fail\|impossible\|undecided\|unsupported\|bound\)\ze\%(  \|:\|$\)/
syntax match mulitreeNote /  \zs\S\+:\d\+\%( from .*\)\=$/
syntax match mulitreeNote /  \zs(\%([0-9,+]\+ nodes.*\|not sent\))/
syntax match mulitreeWarning /^! .*/

highlight default link mulitreeTitle Title
highlight default link mulitreeBranch LineNr
highlight default link mulitreeChoice DiagnosticInfo
highlight default link mulitreeValue String
highlight default link mulitreeException DiagnosticWarn
highlight default link mulitreeFail DiagnosticError
highlight default link mulitreeUnevaluated Comment
highlight default link mulitreeFold DiagnosticInfo
highlight default link mulitreeNote Comment
highlight default link mulitreeWarning WarningMsg

let b:current_syntax = 'mulitree'
