package sections

func (c *calculation) earlyRetirement() {}
