@node "%~dp0lab" check %*
