from studies.study import Study

STUDIES: list[Study] = []
