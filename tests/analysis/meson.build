executable('findings', 'findings.c', dependencies: [vm, jansson])
