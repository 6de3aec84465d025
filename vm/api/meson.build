find_program('javac', 'jar')
build_jar = find_program('build-jar')
installed_data = {'build_by_default': true, 'install': true, 'install_dir': get_option('datadir') / 'muli'}

api_jar = custom_target('api', output: 'muli-api.jar',
  input: files(
    'src/de/wwu/muli/Merged.java',
    'src/de/wwu/muli/Muli.java',
    'src/de/wwu/muli/Search.java',
    'src/de/wwu/muli/SearchStrategy.java',
    'src/de/wwu/muli/Solutions.java',
    'src/de/wwu/muli/freevar/Free.java',
    'src/de/wwu/muli/freevar/Parts.java',
    'src/de/wwu/muli/solution/ExceptionSolution.java',
    'src/de/wwu/muli/solution/MuliFailException.java',
    'src/de/wwu/muli/solution/Solution.java',
  ),
  command: [build_jar, '@OUTPUT@', '', '@INPUT@'], kwargs: installed_data)

data_files = [api_jar]
data_files += custom_target('legacy-api', output: 'muli-legacy.jar', input: files('legacy/de/wwu/muli/Muli.java'),
  command: [build_jar, '@OUTPUT@', api_jar, '@INPUT@'], kwargs: installed_data)
