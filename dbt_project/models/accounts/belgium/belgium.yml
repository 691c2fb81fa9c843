models:
  - name: int_formats
    description: Each current filing with its format.
  - name: int_paper_rubrics
    description: Each filing's items, with today's rubrics read as those of Vivet (2011).
  - name: int_regions
    description: The region of each company.
  - name: int_rubrics
    description: Each item with its rubric.
