package sections

func (c *calculation) engineExhibits() {}
