import { z } from 'zod';

// TODO 3.1: describe a valid course request. As it stands, this accepts any object and keeps none of its fields.
export const courseRequestSchema = z.object({});
