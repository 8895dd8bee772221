package sections

func (c *calculation) funding() {}
