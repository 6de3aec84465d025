% Subsets.withHalfTheSum in programs/, by plain backtracking. Prints the number of solutions.
:- initialization(main, main).

main([Argument]) :-
    atom_number(Argument, Count),
    Half is Count * (Count + 1) // 4,
    aggregate_all(count, (subset_sum(1, Count, 0, Sum), Sum =:= Half), Solutions),
    writeln(Solutions).

subset_sum(Item, Count, Before, Sum) :-
    (   Item > Count
    ->  Sum = Before
    ;   ( After = Before ; After is Before + Item ),
        Next is Item + 1,
        subset_sum(Next, Count, After, Sum)
    ).
