if exists('b:current_syntax')
  finish
endif

syntax keyword identDeclaration complex real integer let values
syntax keyword identKeyword refute where and or not in
syntax keyword identTodo TODO FIXME contained

syntax match identOperator /[-+*\/^<>=!×·−≤≥≠→⇒⇔∈²√°|]/
" A digit may stand right before a name, as in 2pi and 2log(z).
syntax match identConstant /\%(\h\w*\)\@<!\%(i\|pi\|e\|I\|Pi\|E\|inf\|true\|false\)\>\|[π∞]/
syntax match identFunction /\h\w\+\ze(/
syntax match identFunction /\%(\h\w*\)\@<!\%(\%(a\|ar\|arc\)\=\%(sin\|cos\|tan\|cot\|sec\|csc\)h\=\|log\%(_\w\+\)\=\|ln\|exp\|sqrt\)\>/
syntax match identNumber /\<\d\+\%(\.\d\+\)\=/
syntax match identName /\<\K\k*\ze\s*:/
syntax match identComment /#.*/ contains=identTodo,@Spell

highlight default link identDeclaration Type
highlight default link identKeyword Keyword
highlight default link identTodo Todo
highlight default link identOperator Operator
highlight default link identConstant Constant
highlight default link identFunction Function
highlight default link identNumber Number
highlight default link identName Label
highlight default link identComment Comment

let b:current_syntax = 'ident'
