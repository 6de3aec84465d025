project('muli', 'c', version: '0.1.0', meson_version: '>=0.61',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DMULI_VERSION="@0@"'.format(meson.project_version()),
  '-fno-strict-aliasing', '-ffp-contract=off', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes',
  '-Wno-missing-field-initializers', language: 'c')

gc = dependency('bdw-gc')
jansson = dependency('jansson')
libuv = dependency('libuv')
# Only its headers: the library is loaded when a search first needs it.
z3 = [dependency('z3').partial_dependency(compile_args: true), cc.find_library('dl', required: false)]
zlib = dependency('zlib')
threads = dependency('threads')
math = cc.find_library('m')
check = dependency('check', required: get_option('tests'))

# Private headers are named from the root ("vm/solver/term.h"), public ones as <muli/vm.h>.
includes = include_directories('.', 'include')

# Each folder appends its own files to one of these lists.
vm_sources = []
tool_sources = []

subdir('base')
subdir('vm/classfile')
subdir('vm/solver')
subdir('vm/solver/learn')
subdir('vm/runtime')
subdir('vm/natives')
subdir('vm/merge')
subdir('vm/coverage')
subdir('vm/search')
subdir('vm/cases')
subdir('vm/profile')
subdir('vm/explain')
subdir('vm/inspect')
subdir('vm/analysis')
subdir('vm/api')
subdir('protocol')
subdir('lsp/compiler')
subdir('lsp/launch')
subdir('lsp/view')
subdir('lsp/cli')
subdir('lsp/debug')
subdir('lsp/language')
subdir('editor-clients/tree-view')

vm_dependencies = [gc, z3, zlib, math, threads]
vm_library = static_library('muli-vm', base_sources, vm_sources, include_directories: includes,
  dependencies: vm_dependencies, gnu_symbol_visibility: 'hidden')
vm = declare_dependency(link_with: vm_library, include_directories: includes, dependencies: vm_dependencies)

tools_library = static_library('muli-tools', tool_sources, dependencies: [vm, jansson, libuv])
tools = declare_dependency(link_with: tools_library, dependencies: [vm, jansson, libuv])

muli = executable('muli', 'lsp/main.c', dependencies: tools, install: true)

subdir('packaging')

if check.found()
  subdir('tests/unit')
  subdir('tests/fuzz')
  subdir('tests/analysis')
endif
