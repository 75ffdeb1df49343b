"""One reader for each graph format. Each gives `EdgeRecords`."""
