using System.CommandLine;

var hhc = new RootCommand("Plans and repairs a home health care agency's week.");
return await hhc.Parse(args).InvokeAsync();
