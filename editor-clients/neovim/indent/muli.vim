runtime! indent/java.vim
