// Package typeset sets text and TeX maths, records drawings, and writes them
// as PDF, SVG and PNG. Figures and pages share it, so they share their fonts.
//
// [Text], [Math] and [Label] turn a string into a [Box]. A [Drawing] records
// boxes, paths and images. [WritePDF], [WriteSVG] and [WritePNG] write
// drawings out.
//
// Lengths are in points, and y grows upward. All functions are safe for
// concurrent use; a Drawing is, once nothing draws on it any more.
package typeset
