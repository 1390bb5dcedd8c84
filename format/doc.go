// Package format reads and writes the files of rmaopt, as docs/formats.md describes them.
//
// The readers tell the form of a file by its content, and the name serves mainly in
// messages. They never guess silently: where a file can be read in two ways,
// the error or the warning names the flag that settles it, and [Options] has a
// field for each flag. What they return passes its Validate method.
package format
