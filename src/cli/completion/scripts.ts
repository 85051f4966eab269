// Each script passes the line so far to `wpd __complete`, and offers the lines that come back as plain text.
// The first line says whether local files belong among the offers.

const BASH: string = String.raw`# In ~/.bashrc: eval "$(wpd completion bash)"
_wpd() {
  local line files= replaced=$2
  COMPREPLY=()
  { read -r files
    while IFS= read -r line; do
      # Inside an open quote, the text needs no backslashes but must not close the quote or expand.
      case $files in
        *\') line=DOLLAR{line//\'/\'\\\'\'} ;;
        *\") line=DOLLAR{line//\\/\\\\}; line=DOLLAR{line//\"/\\\"}; line=DOLLAR{line//\$/\\\$}
             line=DOLLAR{line//\BACKTICK/\\\BACKTICK}; line=DOLLAR{line//!/\"\\!\"} ;;
        *) printf -v line %q "$line" ;;
      esac
      COMPREPLY+=("$line")
    done
  # Git Bash would rewrite a variable that begins with a slash.
  } < <(MSYS2_ENV_CONV_EXCL=WPD_ WPD_LINE=DOLLAR{COMP_LINE:0:COMP_POINT} WPD_REPLACED=$replaced wpd __complete 2>/dev/null)
  [[ DOLLAR{COMPREPLY[0]-} == */ ]] && compopt -o nospace 2>/dev/null
  [[ $files == files* ]] && compopt -o default 2>/dev/null
  return 0
}
complete -F _wpd wpd
`;

const ZSH: string = String.raw`# In ~/.zshrc, after compinit: eval "$(wpd completion zsh)"
_wpd() {
  local -a lines
  lines=("DOLLAR{(@f)$(WPD_LINE="DOLLAR{words[1,CURRENT-1]} $QIPREFIX$PREFIX" wpd __complete 2>/dev/null)}")
  [[ $lines[1] == files* ]] && _files
  shift lines
  compadd -S '' -- DOLLAR{(M)lines:#*/}
  compadd -- DOLLAR{lines:#*/}
}
compdef _wpd wpd
`;

const FISH: string = String.raw`# In ~/.config/fish/config.fish: wpd completion fish | source
function __wpd_complete
  set -l lines (WPD_LINE=(commandline -cp) wpd __complete 2>/dev/null)
  string match -q 'files*' -- $lines[1]; and __fish_complete_path (commandline -ct)
  set -e lines[1]
  string join \n -- $lines
end
complete -c wpd -f -a '(__wpd_complete)'
`;

const POWERSHELL: string = String.raw`# In $PROFILE: wpd completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName wpd -ScriptBlock {
  param($word, $command, $cursor)
  $length = $cursor - $command.Extent.StartOffset
  $env:WPD_LINE = $command.Extent.Text.PadRight($length).Substring(0, $length).Replace('\', '/')
  $encoding = [Console]::OutputEncoding
  [Console]::OutputEncoding = [Text.UTF8Encoding]::new()
  try { $lines = @(wpd __complete 2>$null) } finally { [Console]::OutputEncoding = $encoding }
  Remove-Item Env:WPD_LINE
  $lines | Select-Object -Skip 1 | ForEach-Object {
    $quoted = "'" + [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($_) + "'"
    $text = if ($_ -match '^[\w./:-]+$') { $_ } else { $quoted }
    [Management.Automation.CompletionResult]::new($text, $_, 'ParameterValue', $_)
  }
}
`;

/** A template literal cannot hold these two as they are. */
function restore(script: string): string {
  return script.replaceAll('DOLLAR', '$').replaceAll('BACKTICK', '`');
}

export const SCRIPTS: Record<string, string> = {
  bash: restore(BASH),
  zsh: restore(ZSH),
  fish: FISH,
  powershell: POWERSHELL,
};
