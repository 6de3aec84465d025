% The constraints and the order of Queens.all in programs/. Prints the number of solutions.
:- use_module(library(clpfd)).
:- initialization(main, main).

main([Argument]) :-
    atom_number(Argument, Size),
    length(Rows, Size),
    Last is Size - 1,
    Rows ins 0..Last,
    all_apart(Rows),
    aggregate_all(count, labeling([leftmost, up], Rows), Count),
    writeln(Count).

all_apart([]).
all_apart([Row|Others]) :-
    foldl(apart(Row), Others, 1, _),
    all_apart(Others).

apart(Row, Other, Distance, Next) :-
    Row #\= Other,
    Row #\= Other + Distance,
    Other #\= Row + Distance,
    Next is Distance + 1.
