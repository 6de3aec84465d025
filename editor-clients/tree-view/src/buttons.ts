/** The buttons of the commands that stand in one place, and the table of all keys. */
import { type Command, COMMANDS, type Context, isEnabled, isOffered, keyName } from './commands';
import { button, html } from './dom';
import { glyph } from './shapes';

export class Buttons {
    private readonly buttons = new Map<Command, HTMLButtonElement>();
    readonly element = html('div', { class: 'buttons' });

    constructor(place: Command['place'], run: (command: Command) => void) {
        for (const command of COMMANDS.filter((candidate) => candidate.place === place)) {
            const element = button({ title: `${command.help} (${keyName(command)})` }, () => run(command));
            if (command.icon) element.append(glyph(command.icon));
            this.buttons.set(command, element);
            this.element.append(element);
        }
    }

    update(context: Context | undefined): void {
        for (const [command, element] of this.buttons) {
            element.hidden = !context || !isOffered(command, context);
            if (!context || element.hidden) continue;
            const title = (typeof command.title === 'function' ? command.title(context) : command.title) ?? '';
            if (command.icon) element.setAttribute('aria-label', title);
            else if (element.textContent !== title) element.textContent = title;
            element.disabled = !isEnabled(command, context);
            if (command.isOn) element.setAttribute('aria-pressed', String(command.isOn(context)));
        }
        this.element.hidden = [...this.buttons.values()].every(({ hidden }) => hidden);
    }
}

export function keyTable(canDebug: boolean): HTMLElement {
    const rows = COMMANDS.filter((command) => canDebug || !command.debugs).map((command) =>
        html('tr', {}, html('td', {}, html('kbd', {}, keyName(command))), html('td', {}, command.help)),
    );
    return html('table', {}, ...rows);
}
