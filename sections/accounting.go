package sections

func (c *calculation) accounting() {}
