"""The frame: main window, command table, toolbar, status, dialogs and files."""
