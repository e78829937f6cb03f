; The Windows installer. installer.rs defines VERSION, NUMBER, COPYRIGHT, PACKAGE and OUTPUT, and writes
; documents.nsh and icon.ico. Nothing here touches %APPDATA%, where the user's results are.

Target amd64-unicode
!ifdef COMPRESS
  SetCompressor /SOLID lzma
  ; Large enough to see that the binaries hold the same music.
  SetCompressorDictSize 64
!else
  SetCompress off
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include documents.nsh

Name "Widthpot ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$PROGRAMFILES64\Widthpot"
RequestExecutionLevel admin
ManifestDPIAware true
BrandingText " "
; A file that cannot be written sets the error flag, and is not offered for skipping.
SetOverwrite try

VIProductVersion "${NUMBER}"
VIAddVersionKey ProductName "Widthpot"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileDescription "Widthpot installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "${COPYRIGHT}"

!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Widthpot"
!define BUNDLE "$COMMONFILES64\VST3\Widthpot.vst3"
!define SHORTCUT "$SMPROGRAMS\Widthpot Trainer.lnk"
!define EXIT_IN_USE 3
!define EXIT_CANNOT_WRITE 4

!define MUI_ICON icon.ico
!define MUI_UNICON icon.ico
!define MUI_PAGE_HEADER_TEXT "Install Widthpot"
!define MUI_PAGE_HEADER_SUBTEXT "The VST3 and CLAP plugins and the trainer, for everyone on this computer."
!define MUI_LICENSEPAGE_TEXT_TOP "Widthpot is free, under this licence:"
!define MUI_LICENSEPAGE_TEXT_BOTTOM "Close your DAW first. If Widthpot is already installed, this replaces it and keeps your results and presets."
!define MUI_LICENSEPAGE_BUTTON "&Install"
!insertmacro MUI_PAGE_LICENSE "${PACKAGE}/LICENSE"
!define MUI_INSTFILESPAGE_FINISHHEADER_TEXT "Widthpot is installed"
!define MUI_INSTFILESPAGE_FINISHHEADER_SUBTEXT "Rescan the plugins in your DAW, or open Widthpot Trainer from the Start menu."
!insertmacro MUI_PAGE_INSTFILES
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes the plugins and the trainer. Your results, presets and settings stay."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Gives STEP each binary's folder, its name, and its folder in the package.
!macro EachBinary STEP
  !insertmacro ${STEP} "${BUNDLE}\Contents\x86_64-win" "Widthpot.vst3" "Widthpot.vst3/Contents/x86_64-win"
  !insertmacro ${STEP} "$COMMONFILES64\CLAP" "Widthpot.clap" "."
  !insertmacro ${STEP} "$INSTDIR" "widthpot.exe" "."
  !insertmacro ${STEP} "$INSTDIR" "Widthpot Trainer.exe" "."
!macroend

; Windows lets nobody write to a binary that is loaded. Leaves its path in $0.
!macro FindInUse FOLDER NAME SOURCE
  ${If} ${FileExists} "${FOLDER}\${NAME}"
    ClearErrors
    FileOpen $1 "${FOLDER}\${NAME}" a
    ${If} ${Errors}
      StrCpy $0 "${FOLDER}\${NAME}"
    ${Else}
      FileClose $1
    ${EndIf}
  ${EndIf}
!macroend

!macro Stage FOLDER NAME SOURCE
  SetOutPath "${FOLDER}"
  File "/oname=${NAME}.new" "${PACKAGE}/${SOURCE}/${NAME}"
!macroend

!macro Unstage FOLDER NAME SOURCE
  Delete "${FOLDER}\${NAME}.new"
!macroend

!macro Remove FOLDER NAME SOURCE
  Delete "${FOLDER}\${NAME}"
!macroend

!macro Replace FOLDER NAME SOURCE
  Delete "${FOLDER}\${NAME}"
  Rename "${FOLDER}\${NAME}.new" "${FOLDER}\${NAME}"
!macroend

; Without /r, RMDir removes only a folder that is empty.
!macro RemoveEmptyFolders
  SetOutPath "$TEMP"
  RMDir "${BUNDLE}\Contents\x86_64-win"
  RMDir "${BUNDLE}\Contents"
  RMDir "${BUNDLE}"
  RMDir "$INSTDIR"
!macroend

!macro Stop CODE REASON
  !insertmacro EachBinary Unstage
  !insertmacro RemoveEmptyFolders
  SetErrorLevel ${CODE}
  Abort "${REASON}"
!macroend

!macro WaitUntilUnused
  ${Do}
    StrCpy $0 ""
    !insertmacro EachBinary FindInUse
    ${If} $0 == ""
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Widthpot is in use. Save your work, close your DAW and the trainer, and press Retry. Nothing has been changed.$\n$\n$0" /SD IDCANCEL IDRETRY`
      !insertmacro Stop ${EXIT_IN_USE} "Widthpot is in use. Nothing has been changed."
    ${EndIf}
  ${Loop}
!macroend

Section
  SetShellVarContext all
  SetRegView 64

  ; The old binaries stay until all the new ones lie beside them.
  ClearErrors
  !insertmacro EachBinary Stage
  ${If} ${Errors}
    !insertmacro Stop ${EXIT_CANNOT_WRITE} "Cannot write to Program Files. Is the disk full? Nothing has been changed."
  ${EndIf}
  !insertmacro WaitUntilUnused

  ClearErrors
  !insertmacro EachBinary Replace
  ; An earlier manual may have had other pages.
  RMDir /r "$INSTDIR\docs"
  !insertmacro InstallDocuments
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  SetOutPath "$INSTDIR"
  CreateShortcut "${SHORTCUT}" "$INSTDIR\Widthpot Trainer.exe"
  WriteRegStr HKLM "${APPS_KEY}" DisplayName "Widthpot"
  WriteRegStr HKLM "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${APPS_KEY}" DisplayIcon "$INSTDIR\Widthpot Trainer.exe"
  WriteRegStr HKLM "${APPS_KEY}" Publisher "Widthpot"
  WriteRegStr HKLM "${APPS_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKLM "${APPS_KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKLM "${APPS_KEY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKLM "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKLM "${APPS_KEY}" NoRepair 1
  ${If} ${Errors}
    !insertmacro Stop ${EXIT_CANNOT_WRITE} "Some files could not be written. Close other programs and install again."
  ${EndIf}
SectionEnd

Section Uninstall
  SetShellVarContext all
  SetRegView 64

  !insertmacro WaitUntilUnused
  !insertmacro EachBinary Remove
  !insertmacro RemoveDocuments
  Delete "${SHORTCUT}"
  Delete "$INSTDIR\Uninstall.exe"
  !insertmacro RemoveEmptyFolders
  DeleteRegKey HKLM "${APPS_KEY}"
SectionEnd
