/** What Muli does in .java files. Beside a Java extension it adds its lenses, and leaves all else to that extension. */
import * as vscode from 'vscode';
import {
    CodeLensRequest,
    DidChangeTextDocumentNotification,
    DidCloseTextDocumentNotification,
    DidOpenTextDocumentNotification,
    DidSaveTextDocumentNotification,
    type DynamicFeature,
    type StaticFeature,
} from 'vscode-languageclient/node';

import { settings } from './settings';

export type JavaSupport = 'all' | 'lenses' | 'off';

const JAVA_EXTENSIONS = ['redhat.java', 'oracle.oracle-java', 'asf.apache-netbeans-java', 'georgewfraser.vscode-javac'];

const MULI_FILES = ['file', 'untitled'].map((scheme) => ({ scheme, language: 'muli' }));
const ALL_FILES = [...MULI_FILES, { scheme: 'file', language: 'java' }];

const NEEDED_FOR_LENSES: string[] = [
    DidOpenTextDocumentNotification.method,
    DidChangeTextDocumentNotification.method,
    DidSaveTextDocumentNotification.method,
    DidCloseTextDocumentNotification.method,
    CodeLensRequest.method,
];

export function javaSupport(): JavaSupport {
    const chosen = settings().get<JavaSupport | 'auto'>('javaFiles', 'auto');
    if (chosen !== 'auto') return chosen;
    return JAVA_EXTENSIONS.some((id) => vscode.extensions.getExtension(id)) ? 'lenses' : 'all';
}

export const selectorFor = (support: JavaSupport): typeof ALL_FILES => (support === 'all' ? ALL_FILES : MULI_FILES);

/** A client has one selector for all its features. This widens it to .java files for those that lenses need. */
export function extendToJava(feature: StaticFeature | DynamicFeature<unknown>): void {
    if (!('registrationType' in feature) || !NEEDED_FOR_LENSES.includes(feature.registrationType.method)) return;
    const initialize = feature.initialize.bind(feature);
    feature.initialize = (capabilities) => initialize(capabilities, ALL_FILES);
}
