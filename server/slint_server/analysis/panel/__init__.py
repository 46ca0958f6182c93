"""What the VS Code panel draws, as plain data: data flows and state diagrams."""
