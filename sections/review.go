package sections

func (c *calculation) dataReview() {}
