/** The view inside a VS Code webview, where everything comes and goes as messages. */
import type { Request } from './host';
import type { MessageToEditor, MessageToView } from './protocol';
import { TreeView } from './view';

declare function acquireVsCodeApi(): { postMessage: (message: MessageToEditor) => void };

const editor = acquireVsCodeApi();
const pending = new Map<number, { resolve: (result: never) => void; reject: (error: Error) => void }>();
let nextId = 0;

const request: Request = (command, parameters) =>
    new Promise((resolve, reject) => {
        pending.set(++nextId, { resolve, reject });
        editor.postMessage({ type: 'request', id: nextId, command, arguments: parameters });
    });

const view = new TreeView(
    {
        request,
        reveal: (location) => editor.postMessage({ type: 'reveal', location }),
        save: (name, svg) => editor.postMessage({ type: 'save', name, svg }),
    },
    document.body,
);

window.addEventListener('message', ({ data: message }: MessageEvent<MessageToView>) => {
    switch (message.type) {
        case 'reset':
            pending.clear();
            return view.reset();
        case 'events':
            return view.receive(message.events);
        case 'state':
            return view.setState(message.state);
        case 'warning':
            return view.warn(message.text);
        case 'response':
            if (message.error === undefined) pending.get(message.id)?.resolve(message.result as never);
            else pending.get(message.id)?.reject(new Error(message.error));
            pending.delete(message.id);
    }
});
editor.postMessage({ type: 'ready' });
