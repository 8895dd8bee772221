package table

import (
	"bytes"
	"errors"
	"io"
)

// chunkBytes is large enough to make handing a chunk over cheap, and small enough that looking for
// a header unpacks little more than it needs.
const chunkBytes = 128 << 10

// unpacker hands out a workbook's part in chunks that end with a tag. A large part is unpacked on
// another core, ahead of its reader, since unpacking takes about as long as reading.
type unpacker struct {
	content io.ReadCloser
	buffer  []byte
	held    int   // bytes at the start of buffer, left over from the last chunk
	err     error // read it only once next has returned false

	ahead chan string
	stop  chan struct{}
}

func newUnpacker(content io.ReadCloser, size uint64) *unpacker {
	u := &unpacker{content: content, buffer: make([]byte, min(size, chunkBytes)+1)}
	if size > chunkBytes {
		u.ahead, u.stop = make(chan string, 4), make(chan struct{})
		go u.runAhead()
	}
	return u
}

func (u *unpacker) runAhead() {
	defer close(u.ahead)
	for chunk, ok := u.unpack(); ok; chunk, ok = u.unpack() {
		select {
		case <-u.stop:
			return
		default:
			u.ahead <- chunk
		}
	}
}

func (u *unpacker) unpack() (chunk string, ok bool) {
	filled := u.held
	for filled < len(u.buffer) && u.err == nil {
		var n int
		n, u.err = u.content.Read(u.buffer[filled:])
		filled += n
	}
	end := bytes.LastIndexByte(u.buffer[:filled], '>') + 1
	if end == 0 {
		end = filled
	}
	chunk = string(u.buffer[:end])
	u.held = copy(u.buffer, u.buffer[end:filled])
	return chunk, filled > 0
}

func (u *unpacker) next() (chunk string, ok bool) {
	if u.ahead == nil {
		return u.unpack()
	}
	chunk, ok = <-u.ahead
	return chunk, ok
}

// whole reports whether the part was unpacked to its end, and its checksum held.
func (u *unpacker) whole() bool { return errors.Is(u.err, io.EOF) }

func (u *unpacker) close() {
	if u.ahead != nil {
		close(u.stop)
		for ok := true; ok; {
			_, ok = <-u.ahead
		}
	}
	_ = u.content.Close()
}
