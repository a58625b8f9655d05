alternatives:
  - name: follows Location through a variable, on another host, with the 400 from a PUT
    edits:
      - replace: |
          @host=https://catalog.invalid
          @course = {{host}}{{made.response.headers.Location}}

          // @name made
          POST {{host}}/api/courses/ HTTP/1.1
          content-type:application/json; charset=utf-8

          {"title": "Course {{$guid}}", "level": "beginner", "durationMinutes": 1}
          ###
          PUT {{course}}
          Content-Type: application/json

          {"title": "No level"}
          ###
          PUT {{course}}
          Content-Type: application/json

          {"title": "Renamed", "level": "beginner", "durationMinutes": 2}
          ###
          GET {{course}}
          ###
          DELETE {{course}}
          ###
          GET {{course}}
