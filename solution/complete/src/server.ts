import { createApp } from './app.ts';
import { InMemoryCourseRepository } from './courses/repository.ts';
import { sampleCourses } from './courses/samples.ts';

const port = Number(process.env.PORT ?? 3000);
const courses = new InMemoryCourseRepository();

if (process.env.NODE_ENV !== 'production') {
  for (const sample of sampleCourses) await courses.add(sample);
}

// On the loopback address, nobody else on your network can reach the service.
createApp({ courses }).listen(port, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Course Catalog is listening on http://localhost:${port}`);
});
