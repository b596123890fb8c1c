package report

import (
	"context"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"optreport/internal/codec"
	"optreport/internal/diag"
	"optreport/internal/lists"
	"optreport/plotting"
	"optreport/plotting/typeset"
	"optreport/report/internal/content"
	"optreport/report/internal/wording"
)

// A picture is a drawn figure, with the sentences that explain its special marks.
type picture struct {
	drawing *typeset.Drawing
	notes   string
}

// drawAll gives each figure its drawing, and completes its caption.
func (b *build) drawAll(ctx context.Context, c *chapter) (diag.Diagnostics, error) {
	theme := plotting.Theme{Family: c.style.Family, Size: c.style.FigureSize, Colors: c.style.Series}
	problems := make([]diag.Diagnostics, len(c.figures))
	var tasks []task
	for i, f := range c.figures {
		defer f.Close()
		if len(f.Plot.Panels) == 0 {
			f.show(picture{drawing: placeholder(f.Plot.Width, theme)})
			continue
		}
		tasks = append(tasks, func() error {
			f.key = f.Key(theme)
			entry := "figures/" + c.study.Name + "/" + f.Spec.Name
			p, ok := b.recall(entry, f.key)
			if !ok {
				var err error
				if p, err = draw(f.Plot, theme); err != nil {
					problems[i] = diag.Diagnostics{{Position: f.block.At, Message: "cannot draw the figure " + f.Spec.Name + ": " + err.Error()}}
					return nil
				}
				b.mu.Lock()
				b.summary.Drawn++
				b.mu.Unlock()
				b.remember(entry, f.key, p)
			}
			f.show(p)
			return nil
		})
	}
	err := b.parallel(ctx, tasks)
	return slices.Concat(problems...), err
}

func draw(plot plotting.Figure, theme plotting.Theme) (picture, error) {
	rendered, err := plot.Draw(theme)
	return picture{rendered.Drawing, wording.Sentences(lists.Map(rendered.Notes, plotting.Note.String)...)}, err
}

func (f *figure) show(p picture) {
	f.block.Drawing = p.drawing
	remarks := wording.Sentences(p.notes, f.Remarks)
	if remarks == "" {
		return
	}
	if caption := f.block.Caption.Plain(); caption != "" && !strings.ContainsAny(caption[len(caption)-1:], ".!?") {
		remarks = ". " + remarks
	} else {
		remarks = " " + remarks
	}
	f.block.Caption = slices.Concat(f.block.Caption, content.Label(remarks).From(f.block.At))
}

// placeholder stands where a figure has no runs to show, so that its number and the references to it hold.
func placeholder(width float64, theme plotting.Theme) *typeset.Drawing {
	const height = 36
	d := typeset.NewDrawing(width/2, height)
	d.SetLineWidth(0.4)
	d.Stroke(vg.Rectangle{Min: vg.Point{X: 1, Y: 1}, Max: vg.Point{X: vg.Length(d.Width - 1), Y: height - 1}}.Path())
	text := typeset.Text("No runs to show", typeset.Style{Family: theme.Family, Size: theme.Size, Italic: true})
	d.DrawBox(text, vg.Point{X: vg.Length(d.Width-text.Width) / 2, Y: vg.Length(height-text.Height) / 2})
	return d
}

// A storedPicture is the cache entry of a figure. Each has one, so the cache does not grow as a figure is edited.
type storedPicture struct{ Notes, Drawing string }

func (b *build) recall(entry, key string) (picture, bool) {
	if b.cache == nil {
		return picture{}, false
	}
	data, _ := b.cache.Read(entry) // one that is missing unpacks to nothing
	stored := codec.Unpack[storedPicture](key, data)
	if stored == nil {
		return picture{}, false
	}
	p := picture{new(typeset.Drawing), stored.Notes}
	return p, p.drawing.UnmarshalBinary([]byte(stored.Drawing)) == nil
}

// remember ignores failure, which only costs the next build some time.
func (b *build) remember(entry, key string, p picture) {
	if b.cache == nil {
		return
	}
	drawing, err := p.drawing.MarshalBinary()
	if err != nil {
		return
	}
	_ = b.cache.Replace(entry, func(w io.Writer) error {
		_, err := w.Write(codec.Pack(key, &storedPicture{p.notes, string(drawing)}))
		return err
	})
}
