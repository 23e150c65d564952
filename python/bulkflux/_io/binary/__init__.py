"""Raw binary files: MRI.COM-style records, and GrADS descriptions of them."""
