import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const HELP = `Reads and edits XML files. An edit changes only the bytes that it must.

Usage:
  xml-etree get    PATH FILE...          Print each match on a line
  xml-etree set    PATH VALUE FILE...    Set the text or attribute of each match
  xml-etree add    PATH MARKUP FILE...   Append markup to the one match
  xml-etree remove PATH FILE...          Remove each match
  xml-etree format FILE...               Indent, and keep blank lines
  xml-etree check  FILE...               Check that each file is well-formed

PATH is XPath 1.0 and starts at the root element. Write names as the file does.
Files are edited in place. If one has no match or is broken, none is changed.
The FILE "-" is standard input, and its edit goes to standard output.

Options:
  --var NAME=VALUE   The text of $NAME in PATH. It can be repeated.
  --ns PREFIX=URI    A prefix for PATH. The file's own need none.
  --json             get: print JSON
  --create           set, add: first make what is missing of PATH
  --missing-ok       remove: allow a PATH that matches nothing
  --indent N|tab     format: one level. The default is the file's own.
  --schema FILE      check: also validate, with XSD, RELAX NG or a DTD
  --location URL=FILE
                     check: read FILE where the schema names URL. It can be repeated.
  --dry-run          Print a unified diff, and write nothing
  --recover          Read broken markup. With check, list every fault.
  --                 End the options, so that a VALUE can start with "-"
  -h, --help         Print this text
  --version          Print the version

Examples:
  xml-etree get version pom.xml
  xml-etree set version 1.5.0 pom.xml --dry-run
  xml-etree set @android:versionCode 42 AndroidManifest.xml
  xml-etree set --create PropertyGroup/Version 1.5.0 src/*/*.csproj
  xml-etree add modules "<module>api</module>" pom.xml
  xml-etree remove --var id=junit '//dependency[artifactId=$id]' pom.xml
  xml-etree check --schema feed.xsd feed.xml

Exit status:
  0  Success
  1  No match, several where one is needed, or a file is not well-formed or valid
  2  Wrong usage, or a file cannot be read or written
`;

/** The version of the package. The built command stands in its `dist`. */
export function version(): string {
  const manifest = readFileSync(join(__dirname, '..', 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
