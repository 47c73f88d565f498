"""The main window and its frame: menus, toolbar, status bar, dialogs and files."""
