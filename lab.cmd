@node "%~dp0lab" %*
