package pdf

import (
	"slices"

	"github.com/annuary/annuary/pipeline/internal/document"
	"github.com/annuary/annuary/pipeline/internal/palette"
	"github.com/annuary/annuary/pipeline/internal/typography"
)

func (t *typesetter) signatures(b *document.Signatures) []*strip {
	const gap, roomToSign, mostLines = 40.0, 44.0, 8
	const width = (measure - gap) / 2
	var strips []*strip
	for signers := range slices.Chunk(b.Signers, 2) {
		s := &strip{before: paragraphGap}
		for i, signer := range signers {
			x := float64(float64(i) * (width + gap))
			s.rule(x, x+width, roomToSign, 0.6, palette.Ink)
			name := t.abridged(signer.Name, style{face: bold, size: 9.5, colour: palette.Ink}, width, mostLines)
			title := t.abridged(signer.Title, style{size: 9, colour: palette.Muted}, width, mostLines)
			if signature := t.bitmap("the signature of "+signer.Name, t.doc.SignatureOf(signer), width*0.8, roomToSign-4); signature != nil {
				s.show(signature, x+4, roomToSign-1-signature.height, t.section.addFigure(typography.Joined(" of ", "Signature", signer.Name)))
			}
			tag := t.section.add(paragraphRole)
			y := s.putLines(tag.reads(name...), x, roomToSign+4, 12.5, flushLeft)
			y = s.putLines(tag.reads(title...), x, y, 12, flushLeft)
			s.height = max(s.height, y)
		}
		strips = append(strips, s)
	}
	bindEnds(strips, 3)
	return strips
}
