# Add to $PROFILE:  gyrus completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName gyrus -ScriptBlock {
    param($started, $command, $cursor)
    $length = $cursor - $command.Extent.StartOffset
    $line = $command.Extent.Text.PadRight($length).Substring(0, $length)
    gyrus completion powershell --line $line 2> $null | ForEach-Object {
        $word, $meaning = $_ -split "`t"
        [System.Management.Automation.CompletionResult]::new($word, $word, 'ParameterValue', "$word $meaning")
    }
}
