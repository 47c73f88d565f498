; The installer. installer.py defines VERSION, BUNDLE, KILOBYTES, REMOVALS and OUTPUT.

Target amd64-unicode
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!include WinVer.nsh

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\degtree"
!define CLASSES "Software\Classes"
!define VERB "${CLASSES}\SystemFileAssociations\.json\shell\degtree"
!define WINDOW "$INSTDIR\bin\degtree-gui.exe"
!define PYTHON "$INSTDIR\python\python.exe"
!define ICON "$INSTDIR\degtree.ico"

Name degtree
OutFile "${OUTPUT}"
BrandingText "degtree ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\degtree"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName degtree
VIAddVersionKey FileDescription "degtree installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${BUNDLE}/degtree.ico"
!define MUI_UNICON "${BUNDLE}/degtree.ico"
!define MUI_DIRECTORYPAGE_TEXT_TOP "degtree will be installed in this folder, for you alone. \
    It needs no administrator and no network."
!define MUI_FINISHPAGE_TEXT "degtree is in the Start menu. In a new terminal, the command is degtree."
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "degtree will be removed. Your own files and settings will stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program while it runs.
!macro WaitUntilClosed FOLDER
    ${Do}
        ClearErrors
        ${IfNot} ${FileExists} "${FOLDER}\python\python3.dll"
            ${Break}
        ${EndIf}
        FileOpen $0 "${FOLDER}\python\python3.dll" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
                "degtree is running. Save your work, close it, and press Retry." \
                /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro EditPath ACTION
    nsExec::Exec '"${PYTHON}" "$INSTDIR\python\user_path.py" ${ACTION} "$INSTDIR\bin"'
    Pop $0
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

!macro AssociationsChanged
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ; Qt 6 needs this build.
    ${IfNot} ${AtLeastWin10}
    ${OrIfNot} ${AtLeastBuild} 17763
        MessageBox MB_ICONSTOP "degtree needs Windows 10, version 1809, or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section
    ; An earlier version removes itself, since only it knows its files.
    ReadRegStr $1 HKCU "${UNINSTALL}" InstallLocation
    ${If} $1 != ""
    ${AndIf} ${FileExists} "$1\uninstall.exe"
        !insertmacro WaitUntilClosed $1
        DetailPrint "Removing the earlier version..."
        ExecWait '"$1\uninstall.exe" /S _?=$1'
        Delete "$1\uninstall.exe"
        RMDir $1
    ${EndIf}

    SetOutPath $INSTDIR
    WriteUninstaller "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${UNINSTALL}" DisplayName degtree
    WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${ICON}"
    WriteRegStr HKCU "${UNINSTALL}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
    WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
    AllowSkipFiles off
    File /r "${BUNDLE}/*"

    ; Python compiles each module when it is first imported, which would slow the first start.
    DetailPrint "Preparing the first start..."
    nsExec::Exec '"${PYTHON}" -c "import degtree_app.window.shell.application, numba"'
    Pop $0
    !insertmacro EditPath add

    ; JSON is offered to degtree, in two places. Which program opens it by default is left alone.
    WriteRegStr HKCU "${CLASSES}\degtree.json" "" "JSON file"
    WriteRegStr HKCU "${CLASSES}\degtree.json\Application" ApplicationName degtree
    WriteRegStr HKCU "${CLASSES}\degtree.json\Application" ApplicationIcon "${ICON}"
    WriteRegStr HKCU "${CLASSES}\degtree.json\shell\open" FriendlyAppName degtree
    WriteRegStr HKCU "${CLASSES}\degtree.json\shell\open\command" "" '"${WINDOW}" "%1"'
    WriteRegStr HKCU "${CLASSES}\.json\OpenWithProgids" degtree.json ""
    WriteRegStr HKCU "${VERB}" "" "Open with degtree"
    WriteRegStr HKCU "${VERB}" Icon "${ICON}"
    WriteRegStr HKCU "${VERB}" NeverDefault ""
    WriteRegStr HKCU "${VERB}\command" "" '"${WINDOW}" "%1"'
    !insertmacro AssociationsChanged

    SetOutPath $DOCUMENTS ; the shortcut's working folder
    CreateShortcut "$SMPROGRAMS\degtree.lnk" "${WINDOW}" "" "${ICON}"
SectionEnd

Section Uninstall
    !insertmacro WaitUntilClosed $INSTDIR
    !insertmacro EditPath remove
    Delete "$SMPROGRAMS\degtree.lnk"

    DeleteRegKey HKCU "${CLASSES}\degtree.json"
    DeleteRegValue HKCU "${CLASSES}\.json\OpenWithProgids" degtree.json
    DeleteRegKey HKCU "${VERB}"
    DeleteRegKey /ifempty HKCU "${CLASSES}\.json\OpenWithProgids"
    DeleteRegKey /ifempty HKCU "${CLASSES}\.json"
    DeleteRegKey /ifempty HKCU "${CLASSES}\SystemFileAssociations\.json\shell"
    DeleteRegKey /ifempty HKCU "${CLASSES}\SystemFileAssociations\.json"
    DeleteRegKey /ifempty HKCU "${CLASSES}\SystemFileAssociations"
    !insertmacro AssociationsChanged

    ; File by file, so that whatever the user has put among them stays.
    !include "${REMOVALS}"
    RMDir /r "$LOCALAPPDATA\degtree\kernels"
    Delete "$LOCALAPPDATA\degtree\degtree.log"
    RMDir "$LOCALAPPDATA\degtree"
    Delete "$INSTDIR\uninstall.exe"
    RMDir $INSTDIR
    DeleteRegKey HKCU "${UNINSTALL}"
SectionEnd
