import english from "../en/field";

export default english;
