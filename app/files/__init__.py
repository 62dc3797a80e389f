"""Line files, workbooks and CSV."""
