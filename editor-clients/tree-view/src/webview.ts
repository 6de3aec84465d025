/** The view inside a VS Code webview, where everything comes and goes as messages. */
import type { Request } from './host';
import type { MessageToEditor, MessageToView } from './protocol';
import { TreeView } from './view';

declare function acquireVsCodeApi(): { postMessage: (message: MessageToEditor) => void };

const editor = acquireVsCodeApi();
const pending = new Map<number, { resolve: (result: never) => void; reject: (error: Error) => void }>();
let nextId = 0;

/** VS Code focuses the source at each stop. After a stop that the tree asked for, the next key is meant for the tree,
 * and must not be typed into the program. So the view takes the focus back, unless the pointer has left it. */
const FOCUS_MILLISECONDS = 1500;
let keepsFocusUntil = 0;
window.addEventListener('blur', () => {
    // While a long search runs, the user may go elsewhere.
    if (view.state === 'running') keepsFocusUntil = 0;
    if (performance.now() < keepsFocusUntil) setTimeout(() => window.focus());
});
document.documentElement.addEventListener('mouseleave', () => (keepsFocusUntil = 0));

function releaseFocusSoon(): void {
    keepsFocusUntil = Math.min(keepsFocusUntil, performance.now() + FOCUS_MILLISECONDS);
}

const request: Request = (command, parameters) =>
    new Promise((resolve, reject) => {
        if (command === 'muli/goto' || command === 'muli/explore') keepsFocusUntil = Infinity;
        pending.set(++nextId, { resolve, reject });
        editor.postMessage({ type: 'request', id: nextId, command, arguments: parameters });
    });

const view = new TreeView(
    {
        request,
        reveal: (location, callers) => editor.postMessage({ type: 'reveal', location, callers }),
        repeatWithWhy: () => editor.postMessage({ type: 'repeatWithWhy' }),
        copyAsTest: (path) => editor.postMessage({ type: 'copyAsTest', path }),
        exportSolutions: (name, search, format) =>
            editor.postMessage({ type: 'exportSolutions', name, search, format }),
        save: (name, text) => editor.postMessage({ type: 'save', name, text }),
    },
    document.body,
);

window.addEventListener('message', ({ data: message }: MessageEvent<MessageToView>) => {
    switch (message.type) {
        case 'reset':
            pending.clear();
            return view.reset(message.launched);
        case 'events':
            return view.receive(message.events);
        case 'state':
            if (message.state !== 'running') releaseFocusSoon();
            return view.setState(message.state);
        case 'warning':
            return view.warn(message.text);
        case 'response':
            if (message.error === undefined) pending.get(message.id)?.resolve(message.result as never);
            else pending.get(message.id)?.reject(new Error(message.error));
            if (message.error !== undefined) releaseFocusSoon();
            pending.delete(message.id);
    }
});
editor.postMessage({ type: 'ready' });
