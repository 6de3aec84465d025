/** The order of a table's cells: numbers by value, then text, then what is absent. */
import { isNumber } from './spreadsheet';

export type Key = string | number | undefined;

const TEXT_ORDER = new Intl.Collator('en', { numeric: true });

function compareNumbers(a: string | number, b: string | number): number {
    const difference = Number(a) - Number(b);
    // Two longs may be the same as doubles.
    if (difference !== 0 || !/^-?\d+$/.test(`${a}`) || !/^-?\d+$/.test(`${b}`)) return difference;
    return Number(BigInt(a) - BigInt(b));
}

function compare(a: string | number, b: string | number): number {
    const [isA, isB] = [a, b].map((key) => typeof key === 'number' || isNumber(key));
    if (isA && isB) return compareNumbers(a, b);
    return isA === isB ? TEXT_ORDER.compare(`${a}`, `${b}`) : Number(isB) - Number(isA);
}

export function sorted<Row>(rows: Row[], keyOf: (row: Row) => Key, isDescending: boolean): Row[] {
    const sign = isDescending ? -1 : 1;
    return rows
        .map((row) => ({ row, key: keyOf(row) }))
        .sort(({ key: a }, { key: b }) =>
            a === undefined || b === undefined
                ? Number(a === undefined) - Number(b === undefined)
                : sign * compare(a, b),
        )
        .map(({ row }) => row);
}
