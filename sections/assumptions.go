package sections

func (c *calculation) assumptions() {}
