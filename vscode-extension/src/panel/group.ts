/** Keeps files from opening over the panel. */

import * as vscode from "vscode";

/** VS Code can lock only the active group, so this waits. It acts once: the user may unlock it. */
export function lockGroupOf(tab: vscode.WebviewPanel): void {
  const { tabGroups } = vscode.window;
  const attempt = () => {
    const { tabs } = tabGroups.activeTabGroup;
    const input = tabs.length === 1 && tabs[0]?.input;
    const isOurs = input instanceof vscode.TabInputWebview && input.viewType.endsWith(tab.viewType);
    if (!isOurs || tabGroups.all.length === 1) return;
    listeners.dispose();
    vscode.commands.executeCommand("workbench.action.lockEditorGroup");
  };
  const listeners = vscode.Disposable.from(
    tabGroups.onDidChangeTabGroups(attempt),
    tabGroups.onDidChangeTabs(attempt),
    tab.onDidDispose(() => listeners.dispose()),
  );
  attempt();
}
