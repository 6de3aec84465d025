/** The debugger's answers, and lists of constraints with their places. */
import type { Answer } from './browsing';
import { code, type Content, html, note } from './dom';
import type { Host } from './host';
import { placeLinks } from './links';
import type { Comparison, Constraint, Why } from './protocol';
import { number, plural } from './text';
import type { TreeNode } from './tree';

export const MOST_LISTED = 200;

const row = (tag: 'td' | 'th', cells: Content[]): HTMLElement =>
    html('tr', {}, ...cells.map((cell) => html(tag, {}, cell)));

export function listConstraints(host: Host, constraints: Constraint[], most = MOST_LISTED): HTMLElement {
    const entries = constraints.slice(-most).map((each) => {
        const tag = each.imposed || each.case ? html('small', {}, each.case ? 'in this case' : 'imposed') : '';
        return html('li', {}, code(each.named ?? each.constraint), tag, placeLinks(host, each, Infinity));
    });
    const earlier = constraints.length - entries.length;
    if (earlier > 0) entries.unshift(html('li', { class: 'note' }, `${number(earlier)} earlier ones`));
    return html('ul', { class: 'constraints' }, ...entries);
}

function conflict(host: Host, constraints: Constraint[]): Content[] {
    const title =
        constraints.length === 1 ? 'This can never hold' : `These ${number(constraints.length)} cannot hold together`;
    return [html('h3', { class: 'conflict' }, title), listConstraints(host, constraints, Infinity)];
}

function why(host: Host, { reduced, constraints = [], lines = [], message }: Why): Content[] {
    const remark = message ? [note(message)] : [];
    if (reduced && constraints.length > 0) return [...conflict(host, constraints), ...remark];
    const ranking = lines.map((line) =>
        html(
            'li',
            {},
            html('span', {}, plural(line.failures + (line.impossible ?? 0), 'path')),
            placeLinks(host, line, Infinity),
        ),
    );
    if (ranking.length === 0) return remark;
    return [
        html('h3', { class: 'conflict' }, 'The lines that ended the most paths'),
        ...remark,
        html('ol', { class: 'constraints' }, ...ranking),
    ];
}

function compare(
    host: Host,
    node: TreeNode,
    other: TreeNode,
    { ancestor, constraints, differences }: Comparison,
): Content[] {
    const value = (text: string | null | undefined): Content => (typeof text === 'string' ? code(text) : '–');
    const rows = differences.map((entry) => row('td', [code(entry.name), value(entry.node), value(entry.other)]));
    const side = ({ id }: TreeNode, own: Constraint[]): Content[] =>
        own.length > 0 ? [html('h3', {}, `From node ${ancestor} to node ${id}`), listConstraints(host, own)] : [];
    return [
        html('h3', {}, 'Differences'),
        rows.length > 0
            ? html('table', {}, row('th', ['', `node ${node.id}`, `node ${other.id}`]), ...rows)
            : note('No variable differs.'),
        ...side(node, constraints.node),
        ...side(other, constraints.other),
    ];
}

export function present(host: Host, answer: Answer): Content[] {
    if (answer.kind === 'comparison') return compare(host, answer.node, answer.other, answer.comparison);
    return answer.kind === 'why' ? why(host, answer.why) : conflict(host, answer.conflict);
}
