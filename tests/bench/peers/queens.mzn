% The constraints and the order of Queens.all in programs/.
int: size;
array[1..size] of var 0..size - 1: rows;

constraint forall(column in 1..size, other in 1..column - 1)(
  rows[column] != rows[other] /\
  rows[column] - rows[other] != column - other /\
  rows[other] - rows[column] != column - other
);

solve :: int_search(rows, input_order, indomain_min) satisfy;
