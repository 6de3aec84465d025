autocmd BufRead,BufNewFile *.muli setfiletype muli
