# Go turns cgo off where it finds no compiler, and the solvers need it.
export CGO_ENABLED := 1

LABS := lab1 lab2 lab3 lab4 lab5 lab6 lab7

.PHONY: help $(LABS) check check-marking solvers
.NOTPARALLEL:

help:
	@echo 'Read lab1/README.md, write your code, and mark it with "make lab1". The labs go up to lab7.'

# TAGS=solution marks the solution in place of the student's file.
$(LABS): solvers
	@cd $@ && go test -tags '$(TAGS)' -failfast -timeout 2m

check: solvers
	go test -count 1 -run 'Solutions|Skeletons' .

check-marking: solvers
	go test -count 1 -timeout 30m -run WrongAnswers .

solvers:
	@../scripts/install-solvers
