package sections

func (c *calculation) membership() {}
