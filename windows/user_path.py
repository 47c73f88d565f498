"""`user_path.py add|remove FOLDER` edits the user's PATH, for the installer and the uninstaller.

NSIS cannot do it safely: it cuts a string at 1,024 characters.
"""

import sys

assert sys.platform == "win32"
import winreg


def edit(action: str, folder: str) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        entries = path.split(";") if path else []
        entries = [entry for entry in entries if entry.casefold() != folder.casefold()]
        if action == "add":
            entries.append(folder)
        if entries:
            winreg.SetValueEx(key, "Path", 0, kind, ";".join(entries))
        elif path:
            winreg.DeleteValue(key, "Path")


if __name__ == "__main__":
    edit(*sys.argv[1:])
